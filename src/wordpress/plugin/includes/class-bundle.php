<?php
/**
 * Turns what was pasted or uploaded into the files of a scene.
 *
 * @package WorkerCanvas
 */

namespace WorkerCanvas;

defined( 'ABSPATH' ) || exit;

/** A scene's files, checked and in memory. Nothing is written until all of them have passed. */
final class Bundle {

	/** The files that a zip starts from, in order of preference. */
	const USUAL_ENTRIES = array( 'index.html', 'index.htm', 'scene.js', 'index.js', 'main.js', 'scene.mjs', 'index.mjs', 'main.mjs' );

	/** Contents, by path. */
	public array $files;
	/** The path that the element's `src` names. */
	public string $entry;
	/** What the person should know, though the scene is taken: a `Refusal` each. */
	public array $warnings = array();

	/**
	 * Takes pasted text: a page if it starts with a tag, and otherwise a module.
	 *
	 * @throws Refusal If it cannot be a scene.
	 */
	public static function from_code( string $code ): self {
		$entry = preg_match( '/^(\xEF\xBB\xBF)?\s*</', $code ) ? 'index.html' : 'scene.js';
		return self::from_file( $entry, $code );
	}

	/**
	 * Takes a script, a page or a zip.
	 *
	 * @param string $entry The file in a zip to start from. By default, the usual one.
	 * @throws Refusal If it cannot be a scene.
	 */
	public static function from_file( string $name, string $bytes, string $entry = '' ): self {
		File_Rules::check_amount( 1, strlen( $bytes ) );
		if ( 'zip' === File_Rules::extension( $name ) ) {
			return self::from_zip( new Zip_Reader( $bytes ), $entry );
		}
		if ( ! self::is_code( $name ) || ! File_Rules::admits( $name ) ) {
			/* translators: %s: a file's name. */
			throw new Refusal( __( '“%s” is not a .js, .html or .zip file. Choose one of those.', 'worker-canvas' ), $name );
		}
		// Not every server knows the type of an .mjs file.
		$path = preg_replace( '/\.mjs\z/i', '.js', $name );
		return new self( array( $path => $bytes ), $path );
	}

	/** Makes the code readable, and settles where it starts. */
	private function __construct( array $files, string $entry ) {
		$code        = array_filter( $files, array( self::class, 'is_code' ), ARRAY_FILTER_USE_KEY );
		$code        = array_map( array( Encoding::class, 'to_utf8' ), $code );
		$this->files = $code + $files;
		$this->entry = '' === $entry ? self::usual_entry( $code ) : self::named_entry( $code, $entry );
		self::check_entry( $this->entry, $code[ $this->entry ] );

		// An old library often has one such byte, in a comment, where it does no harm.
		$this->warnings = array_values( array_filter( array_map( array( Encoding::class, 'fault' ), array_keys( $code ), $code ) ) );
	}

	/** Every name and size is checked before anything is inflated. */
	private static function from_zip( Zip_Reader $zip, string $start ): self {
		$entries = array();
		$spare   = array();
		$size    = 0;
		foreach ( $zip->entries() as $entry ) {
			$path = $entry['path'];
			if ( ! File_Rules::admits( $path ) ) {
				if ( File_Rules::is_spare( $path ) ) {
					$spare[] = wp_basename( $path );
				}
				continue;
			}
			if ( isset( $entries[ $path ] ) ) {
				/* translators: %s: a file's path. */
				throw new Refusal( __( 'The zip holds “%s” twice. Zip the folder again.', 'worker-canvas' ), $path );
			}
			$entries[ $path ] = $entry;
			$size            += $entry['size'];
			File_Rules::check_amount( count( $entries ), $size );
		}
		$bundle = new self( self::unwrapped( array_map( array( $zip, 'read' ), $entries ) ), $start );
		if ( $spare ) {
			/* translators: %s: a list of files' names. */
			array_unshift( $bundle->warnings, new Refusal( __( 'These are not kinds of file that a scene may hold, and were left out: %s', 'worker-canvas' ), implode( ', ', $spare ) ) );
		}
		return $bundle;
	}

	/** Takes off the folders that hold everything, as the zip of a folder has. */
	private static function unwrapped( array $files ): array {
		$paths  = array_keys( $files );
		$prefix = explode( '/', $paths[0] ?? '' )[0] . '/';
		if ( ! $paths || array_filter( $paths, fn( $path ) => ! str_starts_with( $path, $prefix ) ) ) {
			return $files;
		}
		return self::unwrapped( array_combine( array_map( fn( $path ) => substr( $path, strlen( $prefix ) ), $paths ), $files ) );
	}

	/** The file with a usual name, or else the only page or the only script, at the top of the folder. */
	private static function usual_entry( array $code ): string {
		$paths = array_filter( array_keys( $code ), fn( $path ) => ! str_contains( $path, '/' ) && ! self::is_host_page( $path, $code[ $path ] ) );
		$pages = array_filter( $paths, array( File_Rules::class, 'is_page' ) );
		// A script beside a page is most likely part of it.
		$paths = array_values( $pages ? $pages : $paths );
		foreach ( self::USUAL_ENTRIES as $usual ) {
			$index = array_search( $usual, array_map( 'strtolower', $paths ), true );
			if ( false !== $index ) {
				return $paths[ $index ];
			}
		}
		if ( 1 === count( $paths ) ) {
			return $paths[0];
		}
		if ( ! $code ) {
			throw new Refusal( __( 'The zip holds no .js or .html file. Zip the folder that has the scene’s code.', 'worker-canvas' ) );
		}
		/* translators: %s: a list of paths. */
		throw new Refusal( __( 'It is not clear which file starts the scene. Name it index.html or scene.js, or fill in “Starting file”. The zip has: %s', 'worker-canvas' ), implode( ', ', array_keys( $code ) ) );
	}

	/** The file that was asked for, with or without the folders that `unwrapped` took off. */
	private static function named_entry( array $code, string $wanted ): string {
		$parts = explode( '/', strtr( $wanted, '\\', '/' ) );
		foreach ( array_keys( $parts ) as $skipped ) {
			$path = implode( '/', array_slice( $parts, $skipped ) );
			if ( isset( $code[ $path ] ) ) {
				return $path;
			}
		}
		/* translators: 1: a file's path, 2: a list of paths. */
		throw new Refusal( __( 'The starting file “%1$s” is not a script or a page in the zip. It has: %2$s', 'worker-canvas' ), $wanted, implode( ', ', array_keys( $code ) ) );
	}

	/** Refuses a starting file that could only fail, or show nothing. */
	private static function check_entry( string $path, string $code ): void {
		$fault = Encoding::fault( $path, $code );
		if ( $fault ) {
			throw $fault;
		}
		if ( preg_match( '/^(\xEF\xBB\xBF)?\s*+\z/', $code ) ) {
			/* translators: %s: a file's path. */
			throw new Refusal( __( '“%s” is empty. Save the scene’s code in it.', 'worker-canvas' ), $path );
		}
		if ( preg_match( '/^\s*+<\?php/i', $code ) ) {
			throw new Refusal( __( 'This is PHP. A scene is JavaScript or HTML.', 'worker-canvas' ) );
		}
		if ( self::is_host_page( $path, $code ) ) {
			throw new Refusal( __( 'This page has a <worker-canvas> tag, which the plugin writes for you. Give the scene’s own script instead.', 'worker-canvas' ) );
		}
	}

	/** Whether a path names something that a scene can start from. */
	private static function is_code( string $path ): bool {
		return File_Rules::is_script( $path ) || File_Rules::is_page( $path );
	}

	/** Whether a file is a page that shows a scene, as an example's `index.html` is. */
	private static function is_host_page( string $path, string $code ): bool {
		return File_Rules::is_page( $path ) && preg_match( '/<worker-canvas\s[^>]*\bsrc\s*=|<script\s[^>]*type=["\']?worker-canvas/i', $code );
	}
}
