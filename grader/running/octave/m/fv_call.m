function reply = fv_call(f, inputs, count, most, dye, strict)
  % Calls f for `count` results, of `most` numbers in all. If `strict`, broadcasting is an error.
  global fv_solvers fv_factor
  fv_solvers = {};
  fv_factor = dye;
  results = cell(1, count);
  if strict, warning('error', 'Octave:language-extension', 'local'); end
  if count
    [results{:}] = feval(f, inputs{:});
  else
    feval(f, inputs{:});
  end
  warning('off', 'Octave:language-extension');
  if numbers(results) > most
    reply = '{"large":true}';
  else
    solvers = listed(@fv_bytes, solvers_called());
    reply = sprintf('{"results":%s,"solvers":%s}', listed(@encoded, results), solvers);
  end
end

function names = solvers_called()
  global fv_solvers  % declared again, as the student's code may have cleared it
  names = [{}, fv_solvers];
end

function count = numbers(value)
  count = numel(value);
  if iscell(value) && count <= 1e4
    count = count + sum(cellfun(@numbers, value(:)));
  end
end

function json = listed(encode, items)
  json = '';
  for i = 1:numel(items)
    json = [json ',' encode(items{i})];
  end
  json = ['[' json(2:end) ']'];
end

function json = encoded(value)
  if iscell(value) && ~isempty(value) && all(cellfun(@(v) isnumeric(v) && isscalar(v), value(:)))
    value = cellfun(@double, value);
  end
  if iscell(value) && numel(value) <= 1e4
    json = sprintf('{"items":%s}', listed(@encoded, value));
  elseif ischar(value)
    json = '{"unusable":"text"}';
  elseif ~isnumeric(value) && ~islogical(value)
    json = sprintf('{"unusable":"other","type":%s}', fv_bytes(class(value)));
  elseif any(imag(value(:)))
    json = '{"unusable":"complex"}';
  else
    shape = sprintf(',%d', size(value));
    json = sprintf('{"shape":[%s],"numbers":"%s"}', shape(2:end), sprintf('%.17g ', full(real(value))));
  end
end
