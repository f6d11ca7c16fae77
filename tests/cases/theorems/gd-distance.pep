# Gradient descent with the step 2/(L + mu).
param N = 4
param L = 3
param mu = L / 9
param R = 2
require 0 < mu < L

function f : smooth_strongly_convex(mu, L)
xs = minimizer(f)
x = point()
assume sqnorm(x - xs) <= R^2

for k in 1..N { x = x - 2 / (L + mu) * grad(f, x) }
maximize sqnorm(x - xs)
claim ((L - mu) / (L + mu))^(2 * N) * R^2
