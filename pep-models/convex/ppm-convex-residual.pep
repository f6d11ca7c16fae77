# The proximal point method on a convex function: the residual, Kim's (10).
param N = 10
param lambda = 1

function f : convex()
xs = minimizer(f)
x[0] = point()
assume sqnorm(x[0] - xs) <= 1

for i in 0..N-1 {
  x[i+1] = prox(f, lambda, x[i])
}

maximize sqnorm(x[N] - x[N-1])
claim 1 / N^2
