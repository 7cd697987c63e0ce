function print_usage(varargin)
  % Octave's own starts a program to format the help, which the sandbox refuses.
  error('fv:usage', 'Invalid call');
end
