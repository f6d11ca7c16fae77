# The proximal point method on a strongly monotone operator.
param N = 4
param lambda = 3
param mu = 1/10
param R = 2

operator M : strongly_monotone(mu)
xs = zero(M)
x = point()
assume sqnorm(x - xs) <= R^2

for k in 1..N { x = resolvent(M, lambda, x) }
maximize sqnorm(x - xs)
claim R^2 / (1 + lambda * mu)^(2 * N)
