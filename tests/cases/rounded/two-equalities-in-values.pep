function f : convex()
x = point(); y = point()
assume sqnorm(y) == sqrt(2) * sqnorm(x)
assume f(x) - f(y) == 2 / sqrt(2) * sqnorm(x) - sqnorm(y)
maximize f(x) - f(y)
claim 1
