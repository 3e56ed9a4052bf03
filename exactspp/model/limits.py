"""Size limits on untrusted input. docs/certificate-format.md lists them for other checkers."""

CERTIFICATE_BYTES = 50_000_000
CERTIFICATE_MARKS = 4_000_000  # of , : [ and {, which bound the memory that JSON takes
NESTING = 100  # brackets in an expression; splits in a proof, and twice that from version 2 on
VARIABLES = 5_000  # of a problem, with its definitions
COPIES = 100_000  # of definitions, in one part of a proof
CONSTANTS = 2_000  # of one part of a proof
PAIRS = 256  # saddle points that one certificate lists
FIELD_BITS = 1_000_000  # of all coefficients of a number field's polynomial
DEGREE = 200  # of any polynomial that is read
EXPONENT = 1_000_000  # the numerator of one in a formula, as in 10^300
PRODUCT_DEGREE = 2_000  # of any polynomial that is computed
NUMBER_DIGITS = 100_000  # of a numerator or denominator that is read
NUMBER_BITS = NUMBER_DIGITS * 3_321_928 // 1_000_000  # so many bits never take more digits
TERMS = 2_000_000  # of any polynomial after expansion
POLYNOMIAL_BYTES = 200_000_000  # estimated memory of one polynomial, list of them, or matrix
READ_BYTES = 400_000_000  # estimated memory of all polynomials of a certificate
PRODUCT_STEPS = 1_000_000_000  # of one product; a step is about a product of two short numbers
CHECK_STEPS = 500_000_000  # of checking a certificate,
CHECK_STEPS_PER_BYTE = 2_000  # and so many more for each character of it,
LAYOUT = 3  # which count up to so many times those of its data, as indentation may need
TERM_BYTES = 20  # as which a term of the problem counts, if that is more than all the text,
MOST_TERM_BYTES = 2_000_000  # up to so many in all: a short formula can have a long polynomial
PRECISION = 1 << 15  # bits that the checker spends on deciding a sign
