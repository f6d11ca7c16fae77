# Kim's accelerated proximal point method: the residual.
param N = 4
param lambda = 3
param R = 2

operator M : monotone()
xs = zero(M)
x = point()
assume sqnorm(x - xs) <= R^2

y = x
earlier = x
for k in 1..N {
  before = x
  x = resolvent(M, lambda, y)
  answer = (y - x) / lambda
  next = x + (k - 1) / (k + 1) * (x - 2 * before + earlier)
  earlier = y
  y = next
}
maximize sqnorm(answer)
claim R^2 / (lambda * N)^2
