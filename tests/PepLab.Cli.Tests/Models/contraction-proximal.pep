# worst case 0.6561: (1 − μ/L)^4.
function f : smooth_strongly_convex(0.1, 1)
function g : convex()
x = point(); y = point()
assume sqnorm(x - y) <= 1
for i in 1..2 { x = prox(g, 1, x - grad(f, x)); y = prox(g, 1, y - grad(f, y)) }
maximize sqnorm(x - y)
