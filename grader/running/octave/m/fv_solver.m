classdef fv_solver
  % Watches the operators that can solve a system, which Octave cannot overload for numbers.
  % A\b is rewritten A*fv_solver()\b: the product picks up A, whatever expression gave it.
  properties
    left
  end
  methods
    function watcher = mtimes(left, watcher)
      watcher.left = left;
    end
    function x = mldivide(watcher, right)
      x = watcher.left \ right;
      if ~isscalar(watcher.left), x = fv_dye(x, 'A\b'); end
    end
    function x = mrdivide(watcher, right)
      x = watcher.left / right;
      if ~isscalar(right), x = fv_dye(x, 'b/A'); end
    end
    function x = mpower(left, right)
      if isobject(right)
        x = mtimes(left, right);
        return
      end
      x = left.left ^ right;
      if ~isscalar(left.left) && right < 0, x = fv_dye(x, 'A^-1'); end
    end
  end
end
