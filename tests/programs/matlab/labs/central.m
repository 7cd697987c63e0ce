function tp = central(n, l, r, u, k, fia, fib)
% TP 3.2.
dx=l/n ;
De=k/dx ;
Fe=r*u ;
ae=De-Fe/2;
aw=De+Fe/2;
ap=2*De;
A=ap*ones(1,n);
A(1)=3*De+Fe/2 ;
A(n)=3*De-Fe/2 ;
B=ae*ones(1,n);
B(n)=0;
C=aw*ones(1,n);
C(1)=0;
D=zeros(1,n);
D(1)=(2*De+Fe)*fia ;
D(n)=(2*De-Fe)*fib ;
tp=thomas(A,B,C,D);
x=dx/2:dx:l
plot(x,tp,'r--s')
