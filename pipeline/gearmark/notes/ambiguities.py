"""The places where a note may be read in another way than the usual one."""

from enum import Enum, auto


class Fork(Enum):
    RADIANS = auto()  # an angle with no sign of its unit
    RADIAN_RESULT = auto()  # of an inverse function
    LONG_DENOMINATOR = auto()  # a/b·c is a/(b·c)
    SHORT_DENOMINATOR = auto()  # a/2b is (a/2)·b
    LONG_ARGUMENT = auto()  # sin 2·20°, √a·b
    LONGEST_RADICAL = auto()  # √a + b
    SIGN_IN_POWER = auto()  # -72,4² is (-72,4)²
    POWER_IN_ARGUMENT = auto()  # cos 15³ cubes the angle
    MIXED_NUMBER = auto()  # 2½
    DASH_RANGE = auto()  # (0,25-0,4)
    OBELUS_DIVIDES = auto()  # 6÷3
    SHORT_RANGE = auto()  # 0,2…0,4·80
    NATURAL_LOG = auto()
    LOST_POWER = auto()  # ·10-3, in text that has lost its formatting
    RAISED_DEGREE = auto()  # 7,5³√a
    ZERO_POWER = auto()  # 600⁰ is 1
    LOST_BRACKETS = auto()  # a+b/c+d is (a+b)/(c+d)
    HYPHEN_MULTIPLIES = auto()  # 2,5-3 is 2,5·3
    FUNCTION_TWICE = auto()  # lg lg a is meant, and is not a name doubled by Google Docs
    THIRDS = auto()  # the power 0,33 is 1/3
