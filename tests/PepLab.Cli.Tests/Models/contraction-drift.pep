# worst case 1: gradient steps are nonexpansive.
function f : smooth_convex(1)
x = point(); y = point()
assume sqnorm(x - y) <= 1
for i in 1..3 { x = x - grad(f, x); y = y - grad(f, y) }
maximize sqnorm(x - y)
