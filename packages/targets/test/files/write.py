"""Writes the graph of ../graph.ts with each tool, into this folder. Then run write.R.

The tests read the files and need none of the tools. Names that begin with u have no weights.
"""
import bz2
import lzma
import subprocess
import zipfile

import networkx as nx
import numpy as np
import pandas as pd
import scipy.io
import scipy.sparse

EDGES = [(3, 4, 2.0), (0, 1, 1.5), (1, 2, -2.0), (2, 3, 0.25), (0, 3, 3.0), (1, 4, -1.0), (4, 5, 0.5), (2, 5, 1.0)]

graph = nx.Graph()
graph.add_weighted_edges_from(EDGES, note="a, 'weight': {9}")
bare = nx.Graph(edge[:2] for edge in EDGES)
matrix = nx.to_numpy_array(graph, range(6))
sparse = scipy.sparse.coo_matrix(matrix)

nx.write_edgelist(graph, "w-networkx.edgelist")
nx.write_edgelist(graph, "w-networkx.edgelist.bz2")
nx.write_weighted_edgelist(graph, "w-networkx-weighted.edgelist")
nx.write_edgelist(nx.relabel_nodes(graph, lambda i: (i, 0)), "w-networkx-tuples.csv", delimiter=",")
nx.write_edgelist(nx.relabel_nodes(graph, lambda i: f"Zoë {i}"), "w-networkx-names.tsv", delimiter="\t")
nx.write_edgelist(bare, "u-networkx.edgelist")
nx.write_edgelist(bare, "u-networkx-no-data.edgelist", data=False)

for layout in ["csr", "csc", "coo", "dia"]:
    scipy.sparse.save_npz(f"w-scipy-{layout}", sparse.asformat(layout))
scipy.sparse.save_npz("w-scipy-bsr", sparse.tobsr((2, 3)))
scipy.io.mmwrite("w-scipy-symmetric", sparse)
scipy.io.mmwrite("w-scipy-general", sparse, symmetry="general")
scipy.io.mmwrite("w-scipy-array", matrix)
scipy.io.mmwrite("w-scipy-triangle", np.triu(matrix))
scipy.io.mmwrite("u-scipy-pattern", sparse, field="pattern")

np.save("w-numpy-half-fortran", np.asfortranarray(np.triu(matrix).astype("f2")))
np.save("w-numpy-big-endian", matrix.astype(">f4"))
np.save("w-numpy-list", np.asfortranarray(EDGES))
np.save("u-numpy-bool", matrix != 0)
np.save("u-numpy-pairs", np.array(bare.edges))
np.savez("w-numpy", matrix)
np.savetxt("w-numpy.txt", matrix)

pd.DataFrame(matrix).to_csv("w-pandas.csv.xz")
pd.DataFrame(matrix).to_csv("w-pandas.csv.zip")
pd.DataFrame(matrix).to_csv("w-pandas-no-index.csv", index=False)
pd.DataFrame(matrix).to_csv("w-pandas-utf16.csv", sep=";", decimal=",", encoding="utf-16")
pd.DataFrame(EDGES).to_csv("w-pandas-unnamed-edges.csv")
nx.to_pandas_edgelist(graph).to_csv("w-pandas-edges.csv")
nx.to_pandas_edgelist(bare).to_csv("u-pandas-edges.csv")

text = open("w-scipy-symmetric.mtx", "rb").read()
for name, pack, padding in [("xz", lzma.compress, bytes(8)), ("bz2", bz2.compress, b"")]:
    open(f"w-two-streams.{name}", "wb").write(pack(text[:50]) + padding + pack(text[50:]))
    open(f"spaces-16-MiB.{name}", "wb").write(pack(b" " * 2**24))
with zipfile.ZipFile("w-bzip2.zip", "w", zipfile.ZIP_BZIP2) as archive:
    archive.writestr("graph.mtx", text)
subprocess.run("rm -f w-zip64.zip; zip -qX -fz w-zip64.zip w-scipy-symmetric.mtx", shell=True, check=True)
