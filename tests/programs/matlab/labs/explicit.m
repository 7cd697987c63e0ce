function tp = explicit(tp0, l, k, rc, dt, steps, tpb)
% TP 2.1.
n=length(tp0);
dx=l/n;
ap=rc*dx/dt;
ae=k/dx;
aw=ae;
j=0;
for t=dt*(1:steps)
j=j+1
tp(1)=(ae*tp0(2)+(ap-ae)*tp0(1))/ap;
for i=2:1:n-1
tp(i)=(ae*tp0(i+1)+aw*tp0(i-1)+(ap-ae-aw)*tp0(i))/ap;
end
tp(n)=(aw*tp0(n-1)+(ap-2*ae-aw)*tp0(n)+2*ae*tpb)/ap;
T(:,j)=tp';
tp0=tp;
end
T
