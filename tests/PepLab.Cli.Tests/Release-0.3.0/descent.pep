# Gradient descent on a smooth convex function. Without a bound on the start, the gap is unbounded.
param N = 1
param bounded = 1
function f : smooth_convex(L = 1)
xs = minimizer(f)
x = point()
if bounded == 1 { assume sqnorm(x - xs) <= 1 }
for k in 1..N { x = x - grad(f, x) }
maximize f(x) - f(xs)
claim 1 / (4 * N + 2)
