# Tuned coefficients, for the parameters as they stand below.
tuned_theta[2] = 35/58
tuned_theta[3] = 3423/10000
tuned_theta[4] = 17/44
tuned_theta[5] = 50/99
tuned_gamma[1] = 7061/50000
tuned_gamma[2] = 1747/10000
tuned_gamma[3] = 733/6250
tuned_gamma[4] = 177/1250
tuned_gamma[5] = 6737/50000
tuned_lambda[1] = 333/1250
tuned_lambda[2] = 861/1000
tuned_lambda[3] = 93/94
tuned_lambda[4] = 13853/10000
tuned_lambda[5] = 9331/10000

# APDFP with its step gamma, weight theta and dual step lambda free in each pass, starting from Zhu's schedule. For `peplab search`.
# The problem and the measure are those of apdfp. The first weight stays 1: any other leaves the start in the average, where h has no bound.
param N = 5
param L = 10
param c = 0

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
