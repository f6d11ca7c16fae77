# worst case 0.591715976: PEPit's reference value.
function f : smooth_strongly_convex(0.1, 1)
function g : convex()
w[0] = point(); w[1] = point()
assume sqnorm(w[0] - w[1]) <= 1
for k in 0..1 { x = prox(g, 3, w[k]); w[k] = w[k] + prox(f, 3, 2 * x - w[k]) - x }
maximize sqnorm(w[0] - w[1])
