function x = fv_round(x, decimals)
  % MATLAB's round(x, n).
  if nargin < 2, decimals = 0; end
  x = round(x * 10^decimals) / 10^decimals;
end
