"""Draws rates as bars, in SVG."""

COLOURS = {"octavo": "#2563eb", "nginx": "#9ca3af", "ceph": "#f59e0b"}
LABEL_WIDTH, BAR_WIDTH, WIDTH, LINE = 110, 420, 660, 16


def bars(rates: dict[str, dict[str, float]]) -> str:
    """Each workload is scaled to its fastest target."""
    shapes, top = ['<text x="8" y="18" font-weight="bold">Requests a second</text>'], 2 * LINE
    for workload, by_target in rates.items():
        shapes.append(f'<text x="8" y="{top + 11}">{workload}</text>')
        for target, rate in by_target.items():
            width = max(1, round(BAR_WIDTH * rate / max(by_target.values())))
            shapes.append(f'<rect x="{LABEL_WIDTH}" y="{top}" width="{width}" height="{LINE - 2}" fill="{COLOURS[target]}"/>')
            shapes.append(f'<text x="{LABEL_WIDTH + width + 6}" y="{top + 11}">{rate:,.0f} {target}</text>')
            top += LINE
        top += LINE // 2
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{top}" font-family="sans-serif" font-size="12">',
        '<rect width="100%" height="100%" fill="white"/>', *shapes, "</svg>\n"])
