%% Volumes finis : les douze fonctions du cours, dans un seul script.
clear all; close all; clc
n = input('nbvol = ');
T = explicit(200 * ones(1, n), 0.02, 10, 1e7, 2, 20, 0)
figure; hold on
plot(T, 'r--s'); title('Température à t = 40 s'); pause

function T = thomas(a, b, c, d)
    n = length(d);
    P = zeros(1, n);
    Q = zeros(1, n);
    P(1) = b(1) / a(1);
    Q(1) = d(1) / a(1);
    for i = 2:n
        pivot = a(i) - c(i) * P(i-1);
        P(i) = b(i) / pivot;
        Q(i) = (d(i) + c(i) * Q(i-1)) / pivot;
    end
    T = Q;
    for i = n-1:-1:1
        T(i) = P(i) * T(i+1) + Q(i);
    end
end

function T = steady(faces, k, Sc, Sp, left, right)
    dx = diff(faces);
    R = dx ./ (2 * k);  % résistance d'une demi-maille
    G = 1 ./ (R(1:end-1) + R(2:end));
    aW = [0, G];
    aE = [G, 0];
    aP = aW + aE - Sp .* dx;
    b = Sc .* dx;
    [aP(1), b(1)] = paroi(left, R(1), aP(1), b(1));
    [aP(end), b(end)] = paroi(right, R(end), aP(end), b(end));
    T = thomas(aP, aE, aW, b);
end

function [aP, b] = paroi(mur, R, aP, b)
    switch mur{1}
        case 'temperature'
            aP = aP + 1 / R;
            b = b + mur{2} / R;
        case 'flux'
            b = b + mur{2};
        case 'convection'
            U = 1 / (R + 1 / mur{2});
            aP = aP + U;
            b = b + U * mur{3};
    end
end

function T = explicit(T0, L, k, rho_c, dt, steps, T_B)
    T = plaque(0, T0, L, k, rho_c, dt, steps, T_B);
end

function T = implicit(T0, L, k, rho_c, dt, steps, T_B)
    T = plaque(1, T0, L, k, rho_c, dt, steps, T_B);
end

function T = crank_nicolson(T0, L, k, rho_c, dt, steps, T_B)
    T = plaque(0.5, T0, L, k, rho_c, dt, steps, T_B);
end

function T = plaque(f, T0, L, k, rho_c, dt, steps, T_B)
    n = numel(T0);
    dx = L / n;
    a0 = rho_c * dx / dt;
    un = ones(n - 1, 1);
    K = k / dx * (diag([1; 2 * ones(n - 2, 1); 3]) - diag(un, 1) - diag(un, -1));
    b = [zeros(n - 1, 1); 2 * k / dx * T_B];
    T = T0(:);
    for pas = 1:steps
        T = (a0 * eye(n) + f * K) \ (a0 * T - (1 - f) * K * T + b);
    end
end

function phi = central(n, L, rho, u, gamma, phi_A, phi_B)
    D = gamma * n / L;
    F = rho * u;
    phi = convection(n, D + F/2, D - F/2, 2*D + F, 2*D - F, phi_A, phi_B);
end

function phi = upwind(n, L, rho, u, gamma, phi_A, phi_B)
    D = gamma * n / L;
    F = rho * u;
    phi = convection(n, D + max(F, 0), D + max(-F, 0), ...
                     2*D + max(F, 0), 2*D + max(-F, 0), phi_A, phi_B);
end

function phi = hybrid(n, L, rho, u, gamma, phi_A, phi_B)
    D = gamma * n / L;
    F = rho * u;
    if abs(F / D) < 2
        phi = central(n, L, rho, u, gamma, phi_A, phi_B);
    else
        phi = convection(n, max(F, 0), max(-F, 0), ...
                         2*D + max(F, 0), 2*D + max(-F, 0), phi_A, phi_B);
    end
end

function phi = convection(n, aW, aE, aA, aB, phi_A, phi_B)
    c = [0, aW * ones(1, n - 1)];
    b = [aE * ones(1, n - 1), 0];
    milieu = zeros(1, n - 2);
    phi = thomas(b + c + [aA, milieu, aB], b, c, [aA * phi_A, milieu, aB * phi_B]);
end

function T = laplace2d(nx, ny, L, H, west, east, south, north)
    wx = ((nx - 1) / L)^2;
    wy = ((ny - 1) / H)^2;
    T = zeros(ny, nx);
    T(:, 1) = west;  T(:, end) = east;
    T(1, :) = south; T(end, :) = north;
    I = 2:nx-1;
    J = 2:ny-1;
    ecart = Inf;
    while ecart > 1e-8
        avant = T;
        T(J, I) = (wx * (T(J, I-1) + T(J, I+1)) + wy * (T(J-1, I) + T(J+1, I))) / (2 * (wx + wy));
        ecart = max(abs(T - avant), [], 'all');
    end
end

function T = slab_exact(x, t, L, alpha, T_init, T_B)
    somme = zeros(size(x));
    for i = 1:100
        m = (2*i - 1) * pi / (2*L);
        somme = somme + (-1)^(i+1) * exp(-alpha * m^2 * t) * cos(m * x) / (2*i - 1);
    end
    T = T_B + (T_init - T_B) * 4 / pi * somme;
end

function phi = convection_exact(x, L, rho, u, gamma, phi_A, phi_B)
    if u == 0
        forme = x / L;
    else
        forme = expm1(rho * u * x / gamma) / expm1(rho * u * L / gamma);
    end
    phi = phi_A + (phi_B - phi_A) * forme;
end

function T = laplace_exact(x, y, L, H, T1, T2)
    somme = zeros(length(y), length(x));
    for h = 1:2:100
        somme = somme + 2 / h * sinh(h * pi * y' / L) * sin(h * pi * x / L) / sinh(h * pi * H / L);
    end
    T = T1 + (T2 - T1) * 2 / pi * somme;
end
