namespace LevyCredit.Files;

/// <summary>Reads and writes whole files, and turns the system's failures into messages that name the file.</summary>
internal static class UserFile
{
    public static string ReadText(string path) => Guard(path, "read", () => File.ReadAllText(path));

    /// <summary>Refuses a path that cannot be written, so that a long calculation does not end in that refusal.</summary>
    public static void CheckWritable(string path)
    {
        if (Directory.Exists(path))
            throw new InvalidInputException($"{path} is a folder. Give a file name.");
        if (!Directory.Exists(Guard(path, "written", () => Path.GetDirectoryName(Path.GetFullPath(path)))))
            throw new InvalidInputException($"{path} cannot be written: its folder does not exist. Create it first.");
    }

    /// <summary>Writes beside the target and renames, so that the target is always either the old file or the whole new one.</summary>
    public static void Write(string path, Action<Stream> write)
    {
        CheckWritable(path);
        string draft = $"{path}.{Guid.NewGuid():N}.tmp";
        Guard(path, "written", () =>
        {
            try
            {
                using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write))
                {
                    write(stream);
                    stream.Flush(flushToDisk: true);
                }

                File.Move(draft, path, overwrite: true);
                return true;
            }
            finally
            {
                File.Delete(draft);
            }
        });
    }

    private static T Guard<T>(string path, string verb, Func<T> act)
    {
        if (string.IsNullOrWhiteSpace(path))
            throw new InvalidInputException("A file name is empty. Give one.");
        try
        {
            return act();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            string cause = failure switch
            {
                FileNotFoundException or DirectoryNotFoundException => "there is no such file. Check the path.",
                _ when Directory.Exists(path) => "it is a folder. Give a file name.",
                UnauthorizedAccessException => "permission is denied.",
                _ => failure.Message,
            };
            throw new InvalidInputException($"{path} cannot be {verb}: {cause}", failure);
        }
    }
}
