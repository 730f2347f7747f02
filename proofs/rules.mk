# The proofs. Verdicts are cached under $(BUILD)/proofs: remove that folder for a cold run.

PYTHON ?= python3
PROOF_OPTIONS = --work '$(BUILD)/proofs' --jobs '$(JOBS)' --function '$(FUNCTION)'

.PHONY: prove prove-smoke prove-mutants

prove: ## Prove ref/ and the pointer adjustment with Frama-C (FUNCTION=, JOBS=)
	@$(PYTHON) -B proofs/driver/prove.py $(PROOF_OPTIONS)

prove-smoke: ## Look for contradictory contracts and dead code (FUNCTION=, JOBS=)
	@$(PYTHON) -B proofs/driver/smoke.py $(PROOF_OPTIONS)

prove-mutants: ## Check that planted bugs break the proofs (FUNCTION=, JOBS=)
	@$(PYTHON) -B proofs/driver/mutants.py $(PROOF_OPTIONS)
