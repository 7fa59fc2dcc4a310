# Run after write.py, whose matrix it reads.
library(Matrix)
A <- unname(as.matrix(read.table("w-numpy.txt")))
write.csv(A, "w-r-unnamed.csv")
write.table(A, "w-r-unnamed.txt")
writeMM(Matrix(A, sparse = TRUE), "w-r.mtx")

ends <- which(upper.tri(A) & A != 0, arr.ind = TRUE)
write.table(data.frame(from = ends[, 1], to = ends[, 2], weight = A[ends]), "w-r-edges.txt")
write.csv(unname(ends), "u-r-edges.csv")

rownames(A) <- paste("item", 0:5)
write.csv(A, "w-r-row-names.csv")
colnames(A) <- rownames(A)
write.csv2(A, "w-r-semicolons.csv")
write.table(A, "w-r.txt")
write.csv(data.frame(A), "w-r-data-frame.csv")
write.table(cbind(A, thresholds = 0), "w-r-thresholds.tsv", sep = "\t", quote = FALSE)
