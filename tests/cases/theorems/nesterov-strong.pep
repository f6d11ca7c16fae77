# Nesterov's method with constant momentum.
param N = 4
param L = 3
param mu = L / 9
param Delta = 2
require 0 < mu < L

function f : smooth_strongly_convex(mu, L)
xs = minimizer(f)
x = point()
assume f(x) - f(xs) + mu / 2 * sqnorm(x - xs) <= Delta

r = sqrt(mu / L)
y = x
for k in 1..N {
  before = x
  x = y - grad(f, y) / L
  y = x + (1 - r) / (1 + r) * (x - before)
}
maximize f(x) - f(xs)
claim (1 - r)^N * Delta
