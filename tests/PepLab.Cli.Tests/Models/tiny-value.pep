# worst case 1/1099511627776: (1 − μ/L)^40.
function f : smooth_strongly_convex(0.5, 1)
xs = minimizer(f); x = point()
assume sqnorm(x - xs) <= 1
for i in 1..20 { x = x - grad(f, x) }
maximize sqnorm(x - xs)
