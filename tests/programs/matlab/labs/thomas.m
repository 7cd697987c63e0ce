function T = thomas(A, B, C, D)
% TP 1.1, with Q(I) where the listing prints D(I).
N=length(A);
P(1) = (B(1)) / (A(1)) ;
Q(1) = (D(1)) / (A(1)) ;
for I=2:N
P(I) = (B(I)) / (A(I) - C(I) * P(I-1)) ;
Q(I) = (D(I) + C(I) * Q(I-1)) / (A(I) - C(I) * P(I-1)) ;
end
T(N) = Q(N) ;
for I=N-1:-1 :1
T(I) = P(I) *T(I+1) +Q(I) ;
end
T
