"""A cactus plot as SVG: for each tool, how many files it finishes within a time."""

import math

COLOURS = ["#d55e00", "#e69f00", "#0072b2", "#009e73", "#cc79a7", "#56b4e9", "#777777"]
LEFT, RIGHT, TOP, BOTTOM = 60, 540, 20, 320
SHORTEST = 0.001


def draw(times, files, limit):
    def x(finished):
        return LEFT + (RIGHT - LEFT) * finished / files

    def y(seconds):
        height = math.log(max(seconds, SHORTEST) / SHORTEST) / math.log(limit / SHORTEST)
        return BOTTOM - (BOTTOM - TOP) * height

    def text(left, top, words, anchor="middle", colour="#222"):
        place = f'x="{left:.0f}" y="{top:.0f}" text-anchor="{anchor}"'
        return f'<text {place} fill="{colour}">{words}</text>'

    parts = ['<rect width="720" height="370" fill="white"/>']
    for power in range(round(math.log10(SHORTEST)), math.floor(math.log10(limit)) + 1):
        parts.append(f'<path d="M{LEFT} {y(10**power):.0f}H{RIGHT}" stroke="#ddd"/>')
        parts.append(text(LEFT - 6, y(10**power) + 4, f"{10**power:g} s", "end"))
    parts += [text(x(n), BOTTOM + 18, n) for n in range(0, files + 1, math.ceil(files / 9))]
    parts.append(text((LEFT + RIGHT) / 2, BOTTOM + 40, f"files finished, of {files}"))
    for row, ((tool, seconds), colour) in enumerate(zip(times.items(), COLOURS, strict=True)):
        points = " ".join(f"{x(n):.0f},{y(s):.0f}" for n, s in enumerate(sorted(seconds), start=1))
        parts.append(
            f'<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="2"/>'
        )
        label = f"Cofactor, {tool}" if "worker" in tool else tool
        parts.append(text(RIGHT + 16, TOP + 10 + 22 * row, label, "start", colour))
    font = 'font-family="sans-serif" font-size="13"'
    head = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 720 370" {font}>'
    return "\n".join([head, *parts, "</svg>\n"])
