from fractions import Fraction


def payoffs(problem):
    x, y = (side.variables for side in problem.sides)
    slopes = [[problem.polynomial.derivative(i).derivative(j) for j in x] for i in y]
    return [[Fraction(str(p.leading_coefficient() if p else 0)) for p in row] for row in slopes]
