# worst case 0.531441: (1 − μ/L)^6.
function f : smooth_strongly_convex(0.1, 1)
x = point(); y = point()
assume sqnorm(x - y) <= 1
for i in 1..3 { x = x - grad(f, x); y = y - grad(f, y) }
maximize sqnorm(x - y)
