# Tuned coefficients, for the parameters as they stand below.
tuned_theta[2] = 5507/10000
tuned_theta[3] = 1721/5000
tuned_theta[4] = 6221/10000
tuned_gamma[1] = 15099/100000
tuned_gamma[2] = 15581/100000
tuned_gamma[3] = 5289/50000
tuned_gamma[4] = 7481/50000
tuned_lambda[1] = 24/67
tuned_lambda[2] = 7567/10000
tuned_lambda[3] = 1251/1000
tuned_lambda[4] = 54/65

# APDFP with its step gamma, weight theta and dual step lambda free in each pass, starting from Zhu's schedule. For `peplab search`.
# The problem and the measure are those of apdfp. The first weight stays 1: any other leaves the start in the average, where h has no bound.
param N = 4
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
