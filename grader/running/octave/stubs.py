"""What replaces the functions that need a screen, a keyboard, or MATLAB itself."""

_GRAPHICS = """
    addpoints animatedline annotation area axes axis bar bar3 barh beep box camlight caxis cla
    clabel clc clf clim close colorbar colormap colororder comet commandwindow contour contour3
    contourf daspect datatip diary drawnow errorbar exportgraphics ezplot figure fill findall
    findobj fplot fsurf gca gcf get getframe graphics_toolkit grid gtext heatmap hist histogram
    hold home image imagesc imshow imwrite keyboard legend light lighting line lines linkaxes
    loglog mesh meshc movegui movie msgbox nexttile parula patch pause pbaspect pcolor pkg plot
    plot3 plotyy polar polarplot print quiver rectangle refresh rotate3d saveas savefig scatter
    scatter3 semilogx semilogy set sgtitle shading shg stairs stem streamline streamslice subplot
    subtitle suptitle surf surface surfc text tiledlayout title uicontrol uitable uiwait view
    waitbar waitforbuttonpress warndlg waterfall xlabel xline xticklabels xticks xtickformat
    ylabel yline yticklabels yticks ytickformat yyaxis zlabel zoom
"""

# A structure stands for a handle, since `h.LineWidth = 2` works on one.
_BODIES = {
    **dict.fromkeys(_GRAPHICS.split(), "varargout = repmat({struct()}, 1, nargout);"),
    **dict.fromkeys(("xlim", "ylim", "zlim"), "varargout = repmat({[0 1]}, 1, nargout);"),
    **dict.fromkeys(("input", "inputdlg", "menu"), "if nargout, error('fv:input', 'input'); end"),
    **dict.fromkeys(("exit", "quit"), "error('fv:exit', 'exit');"),
    "string": "x = [{}, varargin{1}]; varargout = {num2str(x{1})};",
    "height": "varargout = {size(varargin{1}, 1)};",
    "width": "varargout = {size(varargin{1}, 2)};",
    "contains": "varargout = {~isempty(strfind(varargin{1}, varargin{2}))};",
}

SHOWING = frozenset(f"{_GRAPHICS} xlim ylim zlim disp display fprintf table".split())


def stubs(names: set[str]) -> dict[str, str]:
    """The source of each of `names` that is replaced."""
    return {name: _function(name, _BODIES[name]) for name in names & _BODIES.keys()}


def watched_solver(name: str) -> str:
    """The source of `fv_<name>`, which hands the results of a library's solver to `fv_dye`."""
    body = (
        f"[varargout{{1:max(1, nargout)}}] = {name}(varargin{{:}});"
        f"if ~isscalar(varargin{{1}}), varargout{{1}} = fv_dye(varargout{{1}}, '{name}'); end"
    )
    return _function(f"fv_{name}", body)


def _function(name: str, body: str) -> str:
    return f"function varargout = {name}(varargin)\n  {body}\nend\n"
