# The measure of pdfp at its last iterate. The claim is for the default parameters.
param N = 3
param L = 1
param gamma = 1.2
param lambda = 0.9

function f : smooth_convex(L = L)
function h : convex()
operator B : linear(L = 1)
xs = minimizer(f)
ys = minimizer(h)
x = point()
y = point()
assume sqnorm(x - xs) <= 1
assume sqnorm(y - ys) <= 1

By = adjoint(B, y - ys)
for k in 1..N {
  descent = x - gamma * grad(f, x)
  y = prox(h, lambda / gamma, y + lambda / gamma * B(descent - gamma * By - xs))
  By = adjoint(B, y - ys)
  x = descent - gamma * By
}

maximize f(x) - f(xs) + h(y) - h(ys)
claim 10 / (9 * sqrt(N))
