function tp = slab_exact(x, t, l, a, tinit, tpb)
% TP 2.1's series, for any start and wall temperature.
s=1;
n=100;
lx=length(x);
tp=zeros(1,lx);
for i=1:1:n
m=(2*i-1)*pi/(2*l);
tp=tp+s*exp(-a*m*m*t)*cos(m*x)/(2*i-1);
s=-s;
end
tp=tpb+4*(tinit-tpb)*tp/pi;
plot(x,tp,'k-');
