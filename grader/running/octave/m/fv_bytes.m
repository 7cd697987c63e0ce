function json = fv_bytes(text)
  % The start of a text as a list of bytes, which needs no escaping.
  listed = sprintf('%d,', double(text(1:min(end, 2000))));
  json = ['[' listed(1:end-1) ']'];
end
