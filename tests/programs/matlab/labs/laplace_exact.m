function [T]=laplace_exact(x, y, L, H, T1, T2)% the homework's series
T=zeros(length(y),length(x));
for h=1:1:100
    T=T+(2/pi)*((( -1)^(h+1)+1)/(h)* ...
        (sinh(h*pi*y'/L))*(sin((h*pi*x)/(L)))/(sinh(h*pi*H/L)));
end
T=T1+(T2-T1)*T;
subplot(1,3,1)
imagesc(T)
colorbar
