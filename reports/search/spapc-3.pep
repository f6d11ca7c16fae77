# SPAPC on f(x) + <Ax, s> - h(s) with r, theta and lambda = r delta free and shared by all passes. For `peplab search`.
# The start is Zhou and Ma's choice in their experiments. The measure is the gap at the averages of the predictors and of the duals,
# as in their ergodic rate. Linear terms are shifted away, so the saddle point minimizes f and h separately.
param N = 3
param L = 1
param r0 = 1
param theta0 = 2/5

function f : smooth_convex(L = L)
function h : convex()
operator A : linear(L = 1)
xs = minimizer(f)
ss = minimizer(h)
x = point()
s = point()
assume sqnorm(x - xs) <= 1
assume sqnorm(s - ss) <= 1

tune r = 14/15 in 0..4 / L
tune theta = 8/41 in -1..1
tune lambda = 1 in 0..1
delta = lambda / r

xmean = 0
smean = 0
As = adjoint(A, s - ss)
for k in 1..N {
  xt = x - r * grad(f, x) - r * As
  xb = xt + theta * (xt - x)
  s = prox(h, delta, s + delta * A(xb - xs))
  before = As
  As = adjoint(A, s - ss)
  x = xb - r * (As - before)
  xmean = xmean + xt / N
  smean = smean + s / N
}

maximize f(xmean) - f(xs) + h(smean) - h(ss)
