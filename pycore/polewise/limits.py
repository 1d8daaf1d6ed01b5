"""How large a problem may be. Each bound is checked before the work that it guards."""

# These admit a whole script or a large matrix printed in full, and are still read quickly.
MAX_CHARACTERS = 200_000
MAX_FILE_BYTES = 4 * MAX_CHARACTERS + 4  # UTF-32 with its byte-order mark
MAX_TOKENS = 25_000  # numbers, names and signs
MAX_STATEMENTS = 250
MAX_SCRIPT_STATEMENTS = 2000  # of which MAX_STATEMENTS may bear on the system
MAX_NESTING = 40  # Brackets are read by recursion, and a browser's stack is small.

# Exact work grows as a high power of these. They lie well beyond any problem of a course.
MAX_DEGREE = 200
MAX_DEGREE_WITH_PARAMETERS = 40
MAX_STATES = 60
MAX_EQUATIONS = 30  # states of a system that is typed equation by equation
MAX_PARAMETERS = 20
MAX_ASSUMPTIONS = 40
MAX_DELAYS = 12

# A short text such as 9^9^9 or (a+b+c)^99 could otherwise fill the memory.
MAX_DIGITS = 1000
MAX_ROOT_INDEX = 12
MAX_TERMS = 2000
MAX_PRODUCTS = 200_000  # products of two terms, over the whole of one reading
