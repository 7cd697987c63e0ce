function fv_serve(folders, printed)
  % Answers each line of standard input, an expression, with the line of JSON that it gives.
  % Students' code prints to the file `printed` instead.
  channel = fopen(printed, 'a');
  dup2(stdout, channel);
  dup2(fopen(printed, 'a'), stdout);
  warning('off', 'all');
  missing_function_hook('');  % it would look for packages, outside the sandbox
  crash_dumps_octave_core(false);
  silent_functions(true);  % a missing semicolon in a loop would print for minutes
  rand('state', 0);
  randn('state', 0);
  addpath(folders{:});
  reply = '{}';
  while true
    fflush(stdout);
    fputs(channel, [reply "\n"]);
    fflush(channel);
    request = fgetl(stdin);
    if ~ischar(request), return; end
    try
      reply = eval(request);
    catch failure
      reply = described(failure);
    end
  end
end

function reply = described(failure)
  frames = '';
  for frame = failure.stack(1:min(end, 30))(:)'
    frames = [frames sprintf(',{"file":%s,"line":%d}', fv_bytes(frame.file), frame.line)];
  end
  reply = sprintf('{"failure":{"id":%s,"text":%s,"frames":[%s]}}', ...
                  fv_bytes(failure.identifier), fv_bytes(failure.message), frames(2:end));
end
