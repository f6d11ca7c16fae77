# worst case 4/15: 4L/3N.
function f : smooth(1)
x = point(); first = f(x)
for i in 1..5 { maximize sqnorm(grad(f, x)); x = x - grad(f, x) }
maximize sqnorm(grad(f, x))
assume first - f(x) <= 1
