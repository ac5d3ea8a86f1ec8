"""Every model written out again by hand, as derivative(y, parameters), for SciPy to solve."""

import numpy as np


def si(y, v, t):
    S, I = y
    return -v.beta * S * I / v.N, v.beta * S * I / v.N


def sir(y, v, t):
    S, I, _ = y
    new = v.gamma * S * I / v.N
    return -new, new - v.alpha * I, v.alpha * I


def seiard(y, v, t):
    S, E, I, J, *_ = y
    new, dying = v.beta * S * (I + v.q * J) / v.N, v.gamma_D * v.delta / (1 - v.delta) * J
    missed = (1 - v.p) * v.sigma * E - v.gamma * I
    detected = v.p * v.sigma * E - v.gamma_D * J - dying
    return -new, new - v.sigma * E, missed, detected, v.gamma * I, v.gamma_D * J, dying


def seird(y, v, t):
    S, E, I, *_ = y
    new, leaving = v.beta * S * I / v.N, I / v.T_I
    return -new, new - v.alpha * E, v.alpha * E - leaving, (1 - v.f) * leaving, v.f * leaving


def sird(y, v, t):
    S, I, *_ = y
    new = v.beta * S * I / (S + I)
    return -new, new - (v.gamma + v.nu) * I, v.gamma * I, v.nu * I


def sepiahqrd(y, v, t):
    S, E, P, I, A, H, Q, R, _ = y
    new = S * (v.beta_P * P + v.beta_I * I + v.beta_A * A) / (S + E + P + I + A + R)
    return (
        -new,
        new - v.delta_E * E,
        v.delta_E * E - v.delta_P * P,
        v.sigma * v.delta_P * P - (v.eta + v.gamma_I + v.alpha_I) * I,
        (1 - v.sigma) * v.delta_P * P - v.gamma_A * A,
        (1 - v.zeta) * v.eta * I - (v.gamma_H + v.alpha_H) * H,
        v.zeta * v.eta * I - v.gamma_Q * Q,
        v.gamma_I * I + v.gamma_A * A + v.gamma_H * H + v.gamma_Q * Q,
        v.alpha_I * I + v.alpha_H * H,
    )


def sidarthe(y, v, t):
    S, I, D, A, R, T, *_ = y
    new = S * (v.alpha * I + v.beta * D + v.gamma * A + v.delta * R) / v.N
    return (
        -new,
        new - (v.epsilon + v.zeta + v.lamda) * I,
        v.epsilon * I - (v.eta + v.rho) * D,
        v.zeta * I - (v.theta + v.mu + v.kappa) * A,
        v.eta * D + v.theta * A - (v.nu + v.xi) * R,
        v.mu * A + v.nu * R - (v.sigma + v.tau) * T,
        v.lamda * I + v.rho * D + v.kappa * A + v.xi * R + v.sigma * T,
        v.tau * T,
    )


def cohorts(y, v, t):
    S, E, old, young, _, _, b1, b2, b3, k1, k2, k3 = y
    new = v.R_0 / v.T_r2 * S / v.N * (1 - b3) * (1 - k3) * (young + v.w * old)
    order = v.L * np.clip((t + v.h - v.T_L) / v.h, 0, 1)
    return (
        -new,
        new - E / v.T_inc,
        v.f * E / v.T_inc - old / v.T_r1 - old / v.T_dur,
        (1 - v.f) * E / v.T_inc - young / v.T_r2,
        old / v.T_r1 + young / v.T_r2,
        old / v.T_dur,
        *np.array([v.b - b1, b1 - b2, b2 - b3]) * 3 / v.T_b,
        *np.array([order - k1, k1 - k2, k2 - k3]) * 3 / v.T_d,
    )


def ita_sir(y, v, t):
    S, I, R, _ = y
    new, dying = v.beta * S * I / (S + I + R), v.gamma * v.T_C / (1 - v.T_C) * I
    return -new, new - v.gamma * I - dying, v.gamma * I, dying


def ita_seair(y, v, t):
    S, E, I, A, R, _ = y
    new = v.beta * S * (I + v.alpha * A) / (S + E + I + A + R)
    dying = v.gamma * v.T_C / (1 - v.T_C) * I
    sick, silent = v.rho * v.a * E - v.gamma * I - dying, (1 - v.rho) * v.a * E - v.gamma * A
    return -new, new - v.a * E, sick, silent, v.gamma * (I + A), dying


def ita_seir(y, v, t):
    v.rho, v.alpha = 1, 0
    return np.delete(ita_seair(np.insert(y, 3, 0), v, t), 3)


def ita_seahir_q(y, v, t):
    S, E, I, A, QI, QA, H, _, D = y
    new = v.beta * S * (I + v.alpha * A) / (sum(y) - D)
    admit, die = v.gamma * v.phi / (1 - v.phi), v.gamma_HR * v.T_LC / (1 - v.T_LC)
    test_I, test_A = (v.gamma + admit) * v.x_I / (1 - v.x_I), v.gamma * v.x_A / (1 - v.x_A)
    return (
        -new,
        new - v.a * E,
        v.rho * v.a * E - (admit + v.gamma + test_I) * I,
        (1 - v.rho) * v.a * E - (v.gamma + test_A) * A,
        test_I * I - (admit + v.gamma) * QI,
        test_A * A - v.gamma * QA,
        admit * (I + QI) - (v.gamma_HR + die) * H,
        v.gamma * (I + A + QI + QA) + v.gamma_HR * H,
        die * H,
    )


def ita_seahir(y, v, t):
    v.x_I = v.x_A = 0
    return np.delete(ita_seahir_q(np.insert(y, 4, [0, 0]), v, t), [4, 5])
