x = point(); y = point(); w = scalar()
assume sqnorm(y) == sqrt(2) * sqnorm(x)
assume sqnorm(y) + w / 10^24 == 2 / sqrt(2) * sqnorm(x)
maximize w
claim 1
