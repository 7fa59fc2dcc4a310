// AssemblyScript's number types, for the layout files that TypeScript imports too.
type i32 = number;
type usize = number;
type f32 = number;
type f64 = number;
type bool = boolean;
