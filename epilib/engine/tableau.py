"""The coefficients of the Runge-Kutta method of Tsitouras (2011), which is of order 5.

It costs as much as the better known method of Dormand and Prince, and needs about a quarter fewer
steps for the same accuracy on the benchmark's first job. The tests check its order conditions.
"""

import numpy as np

# Each stage's state, from the earlier slopes. The last is the new state, so that its slope is also
# the first of the next step.
_STAGES: list[list[float]] = [
    [],
    [0.161],
    [-0.008480655492356989, 0.335480655492357],
    [2.897153057105494, -6.359448489975075, 4.362295432869582],
    [5.325864828439257, -11.74888356406283, 7.495539342889836, -0.09249506636175525],
    [
        5.86145544294642,
        -12.92096931784711,
        8.159367898576159,
        -0.071584973281401,
        -0.02826905039406838,
    ],
    [
        0.09646076681806523,
        0.01,
        0.4798896504144996,
        1.379008574103742,
        -3.290069515436081,
        2.324710524099774,
    ],
]
WEIGHTS = np.array([row + [0.0] * (6 - len(row)) for row in _STAGES])
NODES = np.array([0, 0.161, 0.327, 0.9, 0.9800255409045097, 1, 1])  # as fractions of the step

# The difference from a method of order 4.
ERROR = np.array(
    [
        0.001780011052225777,
        0.0008164344596567463,
        -0.007880878010261994,
        0.1447110071732629,
        -0.5823571654525552,
        0.4580821059291869,
        -1 / 66,
    ]
)

# Each slope's weight at a fraction x of the step, as the factors of x, x², x³ and x⁴.
DENSE = np.array(
    [
        [1.0, -2.763706197274826, 2.913255461821913, -1.053088497729022],
        [0.0, 0.1317, -0.2234, 0.1017],
        [0.0, 3.930296236894751, -5.941033872131505, 2.490627285651253],
        [0.0, -12.41107716693368, 30.33818863028232, -16.5481028892449],
        [0.0, 37.50931341651104, -88.1789048947664, 47.37952196281928],
        [0.0, -27.89652628919729, 65.09189467479368, -34.87065786149661],
        [0.0, 1.5, -4.0, 2.5],
    ]
)
