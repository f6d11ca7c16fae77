# The value of gradient descent with the step 1/L (Taylor, Hendrickx and Glineur).
param N = 4
param L = 3
param mu = L / 9
param Delta = 2
require 0 < mu < L

function f : smooth_strongly_convex(mu, L)
xs = minimizer(f)
x = point()
assume f(x) - f(xs) <= Delta

for k in 1..N { x = x - grad(f, x) / L }
maximize f(x) - f(xs)
claim (1 - mu / L)^(2 * N) * Delta
