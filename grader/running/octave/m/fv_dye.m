function x = fv_dye(x, solver)
  % Records that a library's solver gave x, and scales x so as to see whether the answer follows.
  global fv_solvers fv_factor
  if ~any(strcmp(fv_solvers, solver)), fv_solvers{end + 1} = solver; end
  if ~isempty(fv_factor) && isfloat(x), x = x * fv_factor; end
end
