% A solver that stays alive, for GNU Octave: the axial gas squeeze film, by finite volumes.
% It answers each line of JSON with one line, until its input ends. damper.toml starts it, and gives it
% plain numbers under the names below.
cells = 4000;
while true
    try
        line = input('', 's');
    catch
        break  % the end of the input
    end
    request = jsondecode(line);
    given = request.inputs;
    sigma = 12 * given.mu * given.omega * given.ro^2 / (given.pa * given.h^2);

    % (r p')' = j sigma r (p - 1) for a unit closing of the gap, with p = 0 at the edges.
    faces = linspace(given.ri / given.ro, 1, cells + 1)';
    step = faces(2) - faces(1);
    volume = step * (faces(2:end) + faces(1:end-1)) / 2;
    conductance = faces / step;
    conductance([1 end]) = 2 * conductance([1 end]);  % an edge is half a cell from the nearest centre
    diagonal = conductance(2:end) + conductance(1:end-1) + 1i * sigma * volume;
    matrix = spdiags([-conductance(2:end), diagonal, -conductance(1:end-1)], -1:1, cells, cells);
    response = 2 * pi * volume' * (matrix \ (1i * sigma * volume)) * given.pa * given.ro^2 / given.h;

    fprintf('{"id": %d, "outputs": {"k": %.17g, "c": %.17g}}\n', ...
            request.id, real(response), imag(response) / given.omega);
    fflush(stdout);  % or the reply waits in a buffer
end
