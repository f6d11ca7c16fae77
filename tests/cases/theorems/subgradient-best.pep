# The best iterate of the subgradient method.
param N = 4
param M = 3
param R = 2

function f : lipschitz_convex(M)
xs = minimizer(f)
x = point()
assume sqnorm(x - xs) <= R^2

maximize f(x) - f(xs)
for k in 1..N {
  x = x - R / (M * sqrt(N + 1)) * grad(f, x)
  maximize f(x) - f(xs)
}
claim M * R / sqrt(N + 1)
