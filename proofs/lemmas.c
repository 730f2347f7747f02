#include "lemmas.h"

/*@ ghost
  void locate(const ref_phrase *parse, uint32_t count, uint32_t k, uint32_t boundary)
  {
      /@ assert valid: ValidPhrase(parse, k); @/
  }
*/
