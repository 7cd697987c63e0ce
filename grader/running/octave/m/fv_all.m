function varargout = fv_all(reduce, values, varargin)
  % MATLAB's max(A, [], 'all'), sum(A, 'all') and their kin.
  options = varargin(~strcmp(varargin, 'all') & ~cellfun(@isempty, varargin));
  [varargout{1:max(1, nargout)}] = reduce(values(:), options{:});
end
