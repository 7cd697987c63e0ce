function tp = implicit(tp0, l, k, rc, dt, steps, tpb)
% TP 2.2, with the wall term that the listing omits, and a time loop that suits any step.
n=length(tp0);
dx=l/n;
aop=rc*dx/dt;
ae=k/dx;
aw=ae;
ap=ae+aw+aop;
A=ap*ones(1,n);
A(1)=aop+ae;
A(n)=aop+2*ae+aw;
B=ae*ones(1,n);
B(n)=0;
C=aw*ones(1,n);
C(1)=0;
for j=1:steps
    D=aop*tp0;
    D(n)=D(n)+2*ae*tpb;
    tp=thomas(A,B,C,D);
    tp0=tp;
end
