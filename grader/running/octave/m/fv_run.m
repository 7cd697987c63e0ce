function reply = fv_run(code)
  % Runs a part of the student's script.
  evalin('base', code);
  reply = '{}';
end
