# Gradient descent (Drori and Teboulle).
param N = 4
param L = 3
param R = 2
param h = 2/3
require 0 < h <= 1

function f : smooth_convex(L)
xs = minimizer(f)
x = point()
assume sqnorm(x - xs) <= R^2

for k in 1..N { x = x - h / L * grad(f, x) }
maximize f(x) - f(xs)
claim L * R^2 / (4 * N * h + 2)
