classdef fv_text
  % In MATLAB == compares a "string" as a whole, where Octave compares it letter by letter.
  properties
    letters
  end
  methods
    function text = fv_text(letters)
      text.letters = letters;
    end
    function same = eq(left, right)
      if isobject(left), left = left.letters; end
      if isobject(right), right = right.letters; end
      same = strcmp(left, right);
    end
    function different = ne(left, right)
      different = ~eq(left, right);
    end
  end
end
