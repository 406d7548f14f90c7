<?php
/**
 * The record of a scene.
 *
 * @package WorkerCanvas
 */

namespace WorkerCanvas;

defined( 'ABSPATH' ) || exit;

/** A stored scene: a post of a private type, whose one meta value says where its files are. */
final class Scene {

	const POST_TYPE = 'worker_canvas_scene';
	const META_KEY  = '_worker_canvas';
	/** The version of the meta value and of the folder that it names. */
	const FORMAT = 1;

	/** What the shortcode and the block call it. It never changes. */
	public string $name;
	public string $title;

	private int $id;
	private array $record;

	/** Reads the record of a post. */
	private function __construct( \WP_Post $post ) {
		$this->id     = $post->ID;
		$this->name   = rawurldecode( $post->post_name );
		$this->title  = $post->post_title;
		$this->record = (array) get_post_meta( $post->ID, self::META_KEY, true ) + array(
			'format'   => 0,
			'folder'   => '',
			'previous' => '',
			'entry'    => '',
			'files'    => 0,
			'bytes'    => 0,
			'dom_shim' => false,
		);
	}

	/** No role has this type's capabilities, so the plugin's own screen is the only way to write one. */
	public static function register(): void {
		register_post_type(
			self::POST_TYPE,
			array(
				'public'           => false,
				'capability_type'  => self::POST_TYPE,
				'map_meta_cap'     => true,
				'rewrite'          => false,
				'query_var'        => false,
				'can_export'       => false,
				'delete_with_user' => false,
				'supports'         => array( 'title' ),
			)
		);
	}

	/** Finds a scene by its name, however that is capitalised or spaced. */
	public static function named( string $name ): ?self {
		$slug = sanitize_title( $name );
		return '' === $slug ? null : self::query( array( 'name' => $slug ) )[0] ?? null;
	}

	/**
	 * Every scene, by title.
	 *
	 * @return self[]
	 */
	public static function all(): array {
		return self::query(
			array(
				'numberposts' => -1,
				'orderby'     => 'title',
				'order'       => 'ASC',
			)
		);
	}

	/**
	 * Stores a new scene.
	 *
	 * @throws Refusal If the name is unusable or taken, or nothing can be stored.
	 */
	public static function add( string $title, Bundle $bundle, bool $dom_shim ): self {
		if ( '' === sanitize_title( $title ) ) {
			throw new Refusal( __( 'Give the scene a name, with a letter or a digit in it.', 'worker-canvas' ) );
		}
		if ( self::named( $title ) ) {
			/* translators: %s: a scene's name. */
			throw new Refusal( __( 'There is already a scene named “%s”. Choose another name, or edit that scene to replace it.', 'worker-canvas' ), $title );
		}
		$post = array(
			'post_type'   => self::POST_TYPE,
			'post_status' => 'publish',
			'post_title'  => $title,
		);
		$id   = wp_insert_post( wp_slash( $post ) );
		if ( ! $id ) {
			throw self::database_refusal();
		}
		$scene = new self( get_post( $id ) );
		try {
			$scene->update( $bundle, $dom_shim );
		} catch ( Refusal $refusal ) {
			wp_delete_post( $id, true );
			throw $refusal;
		}
		return $scene;
	}

	/**
	 * Changes the settings, and the files if there is a bundle. The files before those are kept until
	 * the next change, for pages that are cached or open.
	 *
	 * @throws Refusal If nothing can be stored. The scene is then as it was.
	 */
	public function update( ?Bundle $bundle, bool $dom_shim ): void {
		$old = $this->record;
		$new = array_merge(
			$old,
			array(
				'format'   => self::FORMAT,
				'dom_shim' => $dom_shim,
			)
		);
		if ( $bundle ) {
			$new['folder']   = Folders::create( $bundle->files );
			$new['previous'] = $old['folder'];
			$new['entry']    = $bundle->entry;
			$new['files']    = count( $bundle->files );
			$new['bytes']    = array_sum( array_map( 'strlen', $bundle->files ) );
		}
		$is_saved = $new === $old || update_post_meta( $this->id, self::META_KEY, wp_slash( $new ) );
		if ( $bundle ) {
			Folders::delete( $is_saved ? $old['previous'] : $new['folder'] );
		}
		if ( ! $is_saved ) {
			throw self::database_refusal();
		}
		$this->record = $new;
	}

	/**
	 * Removes the record and the files.
	 *
	 * @throws Refusal If the database fails.
	 */
	public function delete(): void {
		if ( ! wp_delete_post( $this->id, true ) ) {
			throw self::database_refusal();
		}
		Folders::delete( $this->record['folder'] );
		Folders::delete( $this->record['previous'] );
	}

	/** Whether a later version of the plugin stored it. This one then neither shows nor changes it. */
	public function is_too_new(): bool {
		return $this->record['format'] > self::FORMAT;
	}

	/**
	 * Returns this scene, if this version of the plugin understands it.
	 *
	 * @throws Refusal If it does not.
	 */
	public function understood(): self {
		if ( $this->is_too_new() ) {
			/* translators: %s: a scene's name. */
			throw new Refusal( __( 'The scene “%s” was saved by a later version of Worker Canvas. Update the plugin.', 'worker-canvas' ), $this->name );
		}
		return $this;
	}

	/** The URL of the file that it starts from. */
	public function url(): string {
		return Folders::url( $this->record['folder'], $this->record['entry'] );
	}

	/** Whether it is a module that is to get the `dom-shim` attribute. A page has a DOM anyway. */
	public function needs_dom_shim(): bool {
		return $this->record['dom_shim'] && ! File_Rules::is_page( $this->record['entry'] );
	}

	/** Its text, if it is one file that a form can hold and give back unharmed. */
	public function code(): string {
		if ( 1 !== $this->record['files'] || $this->record['bytes'] > 256 * KB_IN_BYTES ) {
			return '';
		}
		$code = Folders::read( $this->record['folder'], $this->record['entry'] );
		return Encoding::is_utf8( $code ) ? $code : '';
	}

	/** What it is made of, in a few words. */
	public function summary(): string {
		return sprintf(
			/* translators: 1: a file's path, 2: a number of files, 3: their size. */
			_n( '%1$s (%2$s file, %3$s)', '%1$s (%2$s files, %3$s)', $this->record['files'], 'worker-canvas' ),
			$this->record['entry'],
			number_format_i18n( $this->record['files'] ),
			size_format( $this->record['bytes'] )
		);
	}

	/** The shortcode that places it. */
	public function shortcode(): string {
		return sprintf( '[%s scene="%s"]', Shortcode::TAG, $this->name );
	}

	/** The scenes that match a query. */
	private static function query( array $arguments ): array {
		$posts = get_posts( array( 'post_type' => self::POST_TYPE ) + $arguments );
		return array_map( fn( $post ) => new self( $post ), $posts );
	}

	/** What to say when a write fails. */
	private static function database_refusal(): Refusal {
		return new Refusal( __( 'The database did not take the change. Try again.', 'worker-canvas' ) );
	}
}
