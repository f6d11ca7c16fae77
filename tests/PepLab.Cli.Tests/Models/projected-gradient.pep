# worst case 1/20: LR²/4N.
function f : smooth_convex(1)
function C : indicator()
xs = minimizer(f + C); x = point()
assume sqnorm(x - xs) <= 1
for i in 1..5 { x = prox(C, 1, x - grad(f, x)) }
maximize f(x) - f(xs)
