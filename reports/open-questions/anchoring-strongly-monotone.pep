# Tuned coefficients, for the parameters as they stand below.
tuned_anchor[1] = 53341/100000
tuned_anchor[2] = 20303/100000
tuned_anchor[3] = 419/4000
tuned_anchor[4] = 3647/50000
tuned_anchor[5] = 4469/100000
tuned_reflection[1] = 177247/100000
tuned_reflection[2] = 4499/5000
tuned_reflection[3] = 34291/50000
tuned_reflection[4] = 64/87
tuned_reflection[5] = 5691/10000

# The anchored proximal point method on a strongly monotone operator, with a free weight on the start and a free
# reflection in each step. For `peplab search`. It starts from Kim's method, which does not use mu.
param N = 6
param mu = 0.1

operator M : strongly_monotone(mu = mu)
xs = zero(M)
start = point()
assume sqnorm(start - xs) <= 1

y = start
x = resolvent(M, 1, y)
for k in 1..N-1 {
  tune anchor[k] = tuned_anchor[k] in 0..1
  tune reflection[k] = tuned_reflection[k]
  y = anchor[k] * start + (1 - anchor[k]) * (x + reflection[k] * (x - y))
  x = resolvent(M, 1, y)
}

maximize sqnorm(x - y)
