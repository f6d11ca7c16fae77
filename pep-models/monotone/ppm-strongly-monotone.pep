# The proximal point method under strong monotonicity: N steps of Kim's linear rate (9).
param N = 1
param lambda = 1
param mu = 0.2

operator M : strongly_monotone(mu = mu)
x[0] = point()
for i in 0..N {
  x[i+1] = resolvent(M, lambda, x[i])
}
assume sqnorm(x[1] - x[0]) <= 1

maximize sqnorm(x[N+1] - x[N])
claim 1 / (1 + lambda * mu)^(2 * N)
