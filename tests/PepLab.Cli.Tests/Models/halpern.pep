# worst case 4/121: (2/(N + 1))².
operator T : nonexpansive()
xs = fixed_point(T); x0 = point(); x = x0
assume sqnorm(x - xs) <= 1
for i in 0..9 { x = x0 / (i + 2) + (1 - 1 / (i + 2)) * T(x) }
maximize sqnorm(x - T(x))
