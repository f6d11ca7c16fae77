# Tuned coefficients, for the parameters as they stand below.
tuned_theta[2] = 55/92
tuned_theta[3] = 19/59
tuned_theta[4] = 21/61
tuned_theta[5] = 217/625
tuned_theta[6] = 173/400
tuned_gamma[1] = 7151/50000
tuned_gamma[2] = 1767/10000
tuned_gamma[3] = 11467/100000
tuned_gamma[4] = 13123/100000
tuned_gamma[5] = 14987/100000
tuned_gamma[6] = 13469/100000
tuned_lambda[1] = 2269/10000
tuned_lambda[2] = 47/70
tuned_lambda[3] = 73/76
tuned_lambda[4] = 123/97
tuned_lambda[5] = 13499/10000
tuned_lambda[6] = 79/83

# APDFP with its step gamma, weight theta and dual step lambda free in each pass, starting from Zhu's schedule. For `peplab search`.
# The problem and the measure are those of apdfp. The first weight stays 1: any other leaves the start in the average, where h has no bound.
param N = 6
param L = 10
param c = 1

function f : smooth_convex(L = L)
function h : convex()
operator B : linear(L = 1)
xs = minimizer(f)
ys = minimizer(h)
x = point()
y = point()
assume sqnorm(x - xs) <= 1
assume sqnorm(y - ys) <= 1

theta[1] = 1
for k in 2..N {
  tune theta[k] = tuned_theta[k] in 0..1
}

xag = x
yag = y
By = adjoint(B, y - ys)
for k in 1..N {
  tune gamma[k] = tuned_gamma[k] in 0..
  tune lambda[k] = tuned_lambda[k] in 0..
  step = gamma[k] / theta[k]
  descent = x - step * grad(f, (1 - theta[k]) * xag + theta[k] * x)
  y = prox(h, lambda[k] / step, y + lambda[k] / step * B(descent - step * By - xs))
  By = adjoint(B, y - ys)
  x = descent - step * By
  xag = (1 - theta[k]) * xag + theta[k] * x
  yag = (1 - theta[k]) * yag + theta[k] * y
}

maximize f(xag) - f(xs) + h(yag) - h(ys)
