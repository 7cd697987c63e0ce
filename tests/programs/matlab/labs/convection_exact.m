function T = convection_exact(x, l, r, u, k, fia, fib)
% TP 3.1, for any data.
T=fia+(fib-fia)*x/l;
if u~=0
T=fia+(fib-fia)*(1-exp(r*u*x/k))/(1-exp(r*u*l/k));
end
hold on;
plot(x,T,'--o');
