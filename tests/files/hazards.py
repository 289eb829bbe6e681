from spo2frag_app.files.hazard.reader import read_hazards


def read_hazard(path, decimal=None):
    (table,) = read_hazards([path], decimal)
    return table
