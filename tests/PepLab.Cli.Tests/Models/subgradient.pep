# worst case 1: MR/√(N + 1).
function f : lipschitz_convex(2)
xs = minimizer(f); x = point()
assume sqnorm(x - xs) <= 1
for i in 0..3 { maximize f(x) - f(xs); x = x - grad(f, x) / 4 }
