# worst case 50000000000/11: LR²/(4N + 2).
function f : smooth_convex(1e-3)
xs = minimizer(f); x = point()
assume sqnorm(x - xs) <= 1e14
for i in 1..5 { x = x - 1000 * grad(f, x) }
maximize f(x) - f(xs)
