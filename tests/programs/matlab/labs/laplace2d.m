function tp = laplace2d(m, n, L, H, west, east, south, north)
% The homework's linear system, with a weight for each direction, and without symbolic algebra.
wx=((m-1)/L)^2; wy=((n-1)/H)^2;
tp=zeros(n,m);
tp(:,1)=west; tp(:,m)=east; tp(1,:)=south; tp(n,:)=north;
A=eye(n*m);
for j=2:1:m-1
    for i=2:1:n-1
        t=i+(j-1)*n;
        A(t,[t-n t+n t-1 t+1 t])=[wx wx wy wy -2*(wx+wy)]/(wx+wy);
    end
end
tp=reshape(A\tp(:),n,m);
imagesc(tp)
colorbar
end
