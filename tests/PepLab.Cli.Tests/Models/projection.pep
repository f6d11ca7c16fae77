# worst case 1: projections are nonexpansive, and nothing bounds the start.
function C : indicator()
xs = minimizer(C); x = prox(C, 1, point())
assume sqnorm(x - xs) <= 1
function f : smooth_convex(1)
assume sqnorm(grad(f, xs)) <= 0
maximize sqnorm(prox(C, 1, x - grad(f, x)) - xs)
