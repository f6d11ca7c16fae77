# worst case 0: the potential of gradient descent does not rise.
function f : smooth_convex(1)
xs = minimizer(f); x = point(); y = x - grad(f, x)
maximize 11 * (f(y) - f(xs)) + sqnorm(y - xs) / 2 - 10 * (f(x) - f(xs)) - sqnorm(x - xs) / 2
