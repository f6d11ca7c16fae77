# worst case 1/729: (1 + μ)^−6.
operator M : strongly_monotone(2)
x = point(); y = point()
assume sqnorm(x - y) <= 1
for i in 1..3 { x = resolvent(M, 1, x); y = resolvent(M, 1, y) }
maximize sqnorm(x - y)
