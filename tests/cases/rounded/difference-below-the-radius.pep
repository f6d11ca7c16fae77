s = scalar(); t = scalar(); x = point()
assume sqnorm(x) <= 1
assume t <= sqrt(2 + 1/10^60) * s
maximize t - sqrt(2) * s + sqnorm(x)
claim 2
