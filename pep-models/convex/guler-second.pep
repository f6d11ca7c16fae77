# Güler's second accelerated proximal point method on a convex function, Kim's (16).
param N = 10
param lambda = 1

function f : convex()
xs = minimizer(f)
x[0] = point()
assume sqnorm(x[0] - xs) <= 1

y = x[0]
t[0] = 1
for i in 0..N-1 {
  x[i+1] = prox(f, lambda, y)
  t[i+1] = (1 + sqrt(1 + 4 * t[i]^2)) / 2
  y = x[i+1] + (t[i] - 1) / t[i+1] * (x[i+1] - x[i]) + t[i] / t[i+1] * (x[i+1] - y)
}

maximize f(x[N]) - f(xs)
claim 1 / (4 * lambda * t[N-1]^2)
